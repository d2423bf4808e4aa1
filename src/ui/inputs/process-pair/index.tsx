export { programOrTextEditor as editor } from '../text/program-or-text';
