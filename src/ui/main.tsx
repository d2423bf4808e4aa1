import '../model/no-eval';
import './styles/tokens.css';
import './styles/base.css';
import './styles/widgets.css';
import './styles/layout.css';
import { createRoot } from 'react-dom/client';
import { FileTargets } from './files/FileTargets';
import { handleShortcut } from './shell/actions';
import { Dialogs } from './shell/Dialogs';
import { Header } from './shell/Header';
import { Notices } from './shell/Notices';
import { SideBar } from './shell/SideBar';
import { Workspace } from './shell/Workspace';
import { followAddress } from './store/address';
import { keepAutosaved } from './store/autosave';
import { keepAvailableOffline } from './store/offline';
import { keepInputRead } from './store/reading';
import { keepSolved } from './store/solving';
import { restoreTheme } from './store/theme';

restoreTheme();
await followAddress();
keepInputRead();
keepSolved();
keepAutosaved();
keepAvailableOffline();
addEventListener('keydown', handleShortcut);

createRoot(document.getElementById('root') ?? document.body).render(
  <>
    <Header />
    <SideBar />
    <Workspace />
    <Notices />
    <Dialogs />
    <FileTargets />
  </>,
);
