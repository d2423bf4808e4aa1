// npm runs this before it packs, and when it installs from a git URL. It also runs it when the build itself installs.
import { buildUpTo, IS_INSTALLING } from './build-steps.js';

if (!process.env[IS_INSTALLING]) await buildUpTo('app');
