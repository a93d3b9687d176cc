import { buildIfStale } from '../../scripts/build.js';

export default buildIfStale;
