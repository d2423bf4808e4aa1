import '../model/no-eval';
import './styles/tokens.css';
import './styles/base.css';
import './styles/widgets.css';
import './styles/layout.css';
import { createRoot } from 'react-dom/client';
import { Header } from './shell/Header';
import { Notices } from './shell/Notices';
import { StudyList } from './shell/StudyList';
import { Workspace } from './shell/Workspace';
import { followAddress } from './store/address';
import { keepInputRead } from './store/reading';
import { keepSolved } from './store/solving';

followAddress();
keepInputRead();
keepSolved();

createRoot(document.getElementById('root') ?? document.body).render(
  <>
    <Header />
    <StudyList />
    <Workspace />
    <Notices />
  </>,
);
