import { serveDashboard } from '../dashboard/serve-dashboard.ts';
import { awsRuntime } from './aws-runtime.ts';
import { connect } from './connect.ts';
import { gatewayHandler, type HttpHandler } from './gateway-handler.ts';

const services = connect(awsRuntime());

export const handler: HttpHandler = gatewayHandler(services, (request) => serveDashboard(request, services));
