export { editor } from '../program';
