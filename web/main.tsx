import './styles/theme.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/start.css';
import './styles/viewport.css';
import './styles/panel.css';
import './styles/design.css';
import './styles/sandbox.css';
import './styles/work.css';
import './styles/report.css';
import './styles/small-screens.css';

import { render } from 'preact';

import { install } from './offline/install.ts';
import { App } from './panels/shell/app.tsx';
import { bindFileDrops } from './panels/shell/file-drop.tsx';
import { bindShortcuts } from './panels/shell/shortcuts.ts';
import { warmUp } from './state/jobs.ts';
import { bindTour } from './tour/actions.ts';
import { bindHistory } from './work/history.ts';

bindTour();
bindHistory();
bindFileDrops();
bindShortcuts();
install();
render(<App />, document.body);
addEventListener('load', warmUp);
