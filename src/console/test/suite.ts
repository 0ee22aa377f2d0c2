// One process, so that all the tests share one server and one browser.
import './sign-in.test.js';
import './table.test.js';
import './forms.test.js';
import './types.test.js';
import './record.test.js';
import './pictures.test.js';
import './transfer.test.js';
import './admin.test.js';
import './safety.test.js';
