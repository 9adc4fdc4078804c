// A global install from a git URL links to a temporary clone, which npm then removes, and reports
// success. With --install-links it copies the package instead.

const { _PACOTE_NO_PREPARE_: gitUrl, npm_config_global, npm_config_install_links } = process.env;

if (gitUrl && npm_config_global === 'true' && npm_config_install_links !== 'true') {
  console.error('To install tao-silent globally from a git URL, add --install-links.');
  process.exit(1);
}
