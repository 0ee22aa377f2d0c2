// Fetches the API's description, with a key if the API asks for one, and hands both to Scalar.
const { api } = document.documentElement.dataset;
const form = document.querySelector('#sign-in');
const workspace = new URLSearchParams(location.search).get('workspace');

function loadScalar() {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement('script'), { src: `${api}/docs/scalar.js`, onload, onerror }));
  });
}

async function show(content, token) {
  if (workspace) {
    Object.assign(content.components.parameters['Relate-Workspace'], { required: true, example: workspace });
  }
  await loadScalar();
  form.remove();
  document.title = content.info.title;
  window.Scalar.createApiReference('#reference', {
    content,
    authentication: { preferredSecurityScheme: 'bearer', securitySchemes: { bearer: { token } } },
    // Each of these would otherwise call, or link to, a service of Scalar's.
    withDefaultFonts: false,
    telemetry: false,
    hideClientButton: true,
    showDeveloperTools: 'never',
    agent: { disabled: true },
    mcp: { disabled: true },
  });
}

function ask(reason) {
  form.hidden = false;
  form.querySelector('[role="alert"]').textContent = reason;
  form.elements.token.focus();
}

async function open(token) {
  const headers = { ...(token && { Authorization: `Bearer ${token}` }), ...(workspace && { 'Relate-Workspace': workspace }) };
  try {
    const reply = await fetch(`${api}/openapi.json`, { headers });
    const body = await reply.json();
    if (reply.ok) {
      await show(body, token);
    } else {
      ask(reply.status === 401 && !token ? '' : body.error.message);
    }
  } catch (error) {
    ask(`The reference could not be loaded. ${error.message ?? ''}`);
  }
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  void open(form.elements.token.value.trim());
});
await open('');
