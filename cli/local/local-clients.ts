/**
 * Settings for any SDK client that talks to a local endpoint. Each is stated because the SDK would
 * otherwise take it from the user's AWS profile, or ask the instance metadata service for it.
 */
export function localClientConfig(endpoint: string) {
  return {
    endpoint,
    region: 'us-east-1',
    credentials: { accessKeyId: 'local', secretAccessKey: 'local' },
    defaultsMode: 'legacy' as const,
    retryMode: 'standard',
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
    accountIdEndpointMode: 'disabled' as const,
    forcePathStyle: true,
  };
}
