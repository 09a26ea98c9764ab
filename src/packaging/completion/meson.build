datadir = get_option('datadir')
install_data('trawl.bash', rename: 'trawl', install_dir: datadir / 'bash-completion/completions')
install_data('trawl.fish', install_dir: datadir / 'fish/vendor_completions.d')
install_data('_trawl', install_dir: datadir / 'zsh/site-functions')
