site_name: quasiclique
site_dir: build/site
use_directory_urls: false  # so that the links work from a folder, with no server
theme:
  name: readthedocs
  highlightjs: false  # it would be loaded from the network
extra_css: [tables.css]
hooks: [docs/home.py]
exclude_docs: |
  *.py
  __pycache__/

validation:  # with --strict, each of these fails the build
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - toc
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_options: {warn_unknown_params: false}
            force_inspection: true  # the options of every search are added as the module loads
            heading_level: 3
            inherited_members: [save, plot, to_dict, to_pandas, to_networkx, optimal, complete, status]
            filters: ["!^_"]
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false

nav:
  - index.md
  - Guide:
      - guide/tutorial.md
      - guide/payments.md
      - guide/discover.md
      - guide/questions.md
      - guide/recipes.md
      - guide/blocks.md
      - guide/weights.md
      - guide/results.md
      - guide/proofs.md
      - guide/long-searches.md
  - Reference:
      - guide/command.md
      - guide/api.md
      - guide/formats.md
      - guide/tables.md
      - guide/saved-files.md
  - Inside:
      - inside/benchmarks.md
      - inside/architecture.md
      - inside/discovery.md
      - inside/ladder.md
      - inside/constraints.md
      - inside/adding-a-constraint.md
      - inside/semidefinite.md
      - inside/weighted-search.md
      - inside/blocks.md
      - inside/certificates.md
      - inside/long-searches.md
      - inside/paper.md
      - inside/reverse-search.md
