// lambda-mailer as its README sets it up. It only mails.
const aws = require('aws-sdk');

aws.config.update({ ses: { endpoint: process.env.AWS_ENDPOINT_URL_SES } });
const { sendFormEncoded } = require('lambda-mailer')({
  myEmail: 'owner@example.com',
  myDomain: 'example.com',
});

exports.handler = (event) =>
  sendFormEncoded({
    headers: { Referer: '/' },
    body: Buffer.from(event.body, 'base64').toString().replace('message=', 'content='),
  });
