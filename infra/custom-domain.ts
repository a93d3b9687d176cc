import { CfnOutput } from 'aws-cdk-lib';
import { DomainName } from 'aws-cdk-lib/aws-apigatewayv2';
import { Certificate, CertificateValidation, type ICertificate } from 'aws-cdk-lib/aws-certificatemanager';
import { ARecord, RecordTarget } from 'aws-cdk-lib/aws-route53';
import { ApiGatewayv2DomainProperties } from 'aws-cdk-lib/aws-route53-targets';
import type { Construct } from 'constructs';
import type { CustomDomain } from './props.ts';

export function customDomainName(scope: Construct, domain: CustomDomain): DomainName {
  const domainName = new DomainName(scope, 'Domain', {
    domainName: domain.name,
    certificate: domain.certificate ?? issueCertificate(scope, domain),
  });
  const { regionalDomainName, regionalHostedZoneId } = domainName;

  if (domain.hostedZone) {
    new ARecord(scope, 'Alias', {
      zone: domain.hostedZone,
      recordName: domain.name,
      target: RecordTarget.fromAlias(
        new ApiGatewayv2DomainProperties(regionalDomainName, regionalHostedZoneId),
      ),
    });
  } else {
    new CfnOutput(scope, 'DomainRecord', {
      value: `${domain.name} CNAME ${regionalDomainName}`,
      description: 'Add this record to your DNS, so that the custom domain reaches the forms',
    });
  }
  return domainName;
}

function issueCertificate(scope: Construct, { name, hostedZone }: CustomDomain): ICertificate {
  if (!hostedZone) {
    throw new Error(
      `\`customDomain\` needs a \`certificate\` for ${name}, or a \`hostedZone\` to issue one.`,
    );
  }
  return new Certificate(scope, 'Certificate', {
    domainName: name,
    validation: CertificateValidation.fromDns(hostedZone),
  });
}
