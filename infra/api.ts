import { Names } from 'aws-cdk-lib';
import { AccessLogFormat } from 'aws-cdk-lib/aws-apigateway';
import {
  HttpApi,
  HttpMethod,
  HttpRoute,
  HttpRouteKey,
  HttpStage,
  LogGroupLogDestination,
} from 'aws-cdk-lib/aws-apigatewayv2';
import { HttpLambdaIntegration } from 'aws-cdk-lib/aws-apigatewayv2-integrations';
import type { IMetric } from 'aws-cdk-lib/aws-cloudwatch';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { RetentionDays } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import { customDomainName } from './custom-domain.ts';
import type { FormdocketProps } from './props.ts';
import { logGroup } from './storage.ts';

interface ApiProps extends Pick<FormdocketProps, 'customDomain' | 'throttle'> {
  readonly logRetention: RetentionDays;
}

/** Nothing here is chosen by a visitor or identifies one: no path, query string, header or IP address. */
const ACCESS_LOG_FIELDS = {
  requestId: '$context.requestId',
  time: '$context.requestTime',
  method: '$context.httpMethod',
  route: '$context.routeKey',
  status: '$context.status',
  milliseconds: '$context.responseLatency',
  gatewayError: '$context.error.responseType',
};

/** The HTTP API. It has no CORS settings, since with them the gateway discards each form's own headers. */
export class Api extends Construct {
  /** With no slash at the end. */
  readonly url: string;
  readonly #httpApi: HttpApi;

  constructor(scope: Construct, id: string, { customDomain, throttle, logRetention }: ApiProps) {
    super(scope, id);
    this.#httpApi = new HttpApi(this, 'Http', {
      apiName: Names.uniqueResourceName(scope, { maxLength: 128, separator: '-' }),
      // The default stage cannot be throttled.
      createDefaultStage: false,
    });
    new HttpStage(this, 'Stage', {
      httpApi: this.#httpApi,
      autoDeploy: true,
      throttle: { rateLimit: throttle?.rateLimit ?? 50, burstLimit: throttle?.burstLimit ?? 200 },
      domainMapping: customDomain && { domainName: customDomainName(this, customDomain) },
      accessLogSettings: {
        destination: new LogGroupLogDestination(logGroup(this, 'AccessLogs', logRetention)),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG_FIELDS)),
      },
    });
    // Taken from the API alone, which depends on no route, so a routed function can be given it.
    this.url = customDomain ? `https://${customDomain.name}` : this.#httpApi.apiEndpoint;
  }

  metricServerErrors(): IMetric {
    return this.#httpApi.metricServerError();
  }

  /** Sends every method on `path` to `handler`. */
  route(id: string, path: string, handler: IFunction): void {
    new HttpRoute(this, `${id}Route`, {
      httpApi: this.#httpApi,
      routeKey: HttpRouteKey.with(path, HttpMethod.ANY),
      integration: new HttpLambdaIntegration('Integration', handler),
    });
  }
}
