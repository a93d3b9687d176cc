const BOUNDARY = 'a_boundary.with+odd=marks';

/** A multipart body from readable parts: `[name, value, { filename, type, headers }]`. */
export function multipart(parts) {
  const chunks = parts.flatMap(([name, value, { filename, type, headers = '' } = {}]) => [
    `--${BOUNDARY}\r\nContent-Disposition: form-data; name="`,
    name,
    `"${filename === undefined ? '' : `; filename="${filename}"`}\r\n`,
    `${type ? `Content-Type: ${type}\r\n` : ''}${headers}\r\n`,
    value,
    '\r\n',
  ]);
  const body = Buffer.concat([...chunks, `--${BOUNDARY}--\r\n`].map((chunk) => Buffer.from(chunk)));
  return [body, { 'content-type': `multipart/form-data; boundary="${BOUNDARY}"` }];
}

export const json = (value) => [
  typeof value === 'string' ? value : JSON.stringify(value),
  { 'content-type': 'application/json' },
];

/** The same fields as each kind of body: `[body, headers]`. */
export const ENCODERS = {
  urlencoded: (fields) => [
    new URLSearchParams(fields).toString(),
    { 'content-type': 'application/x-www-form-urlencoded' },
  ],
  multipart,
  json: (fields) =>
    json(`{${fields.map((pair) => pair.map((text) => JSON.stringify(text)).join(':')).join(',')}}`),
  'text/plain': (fields) => [
    fields.map((pair) => `${pair.join('=')}\r\n`).join(''),
    { 'content-type': 'text/plain' },
  ],
};

/** An event as API Gateway makes it. */
export function gatewayEvent(form, body, headers, { base64 = true, sourceIp = '192.0.2.1' } = {}) {
  return {
    version: '2.0',
    routeKey: 'ANY /f/{form}',
    rawPath: `/f/${form}`,
    rawQueryString: '',
    headers: { accept: 'application/json', ...headers },
    pathParameters: { form },
    requestContext: { http: { method: 'POST', path: `/f/${form}`, protocol: 'HTTP/1.1', sourceIp } },
    body: Buffer.from(body).toString(base64 ? 'base64' : 'utf8'),
    isBase64Encoded: base64,
  };
}

export const LAMBDA_CONTEXT = { getRemainingTimeInMillis: () => 20_000 };
