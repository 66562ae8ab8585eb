site_name: ccmsat
site_description: Find and classify complementary code matrices
strict: true
use_directory_urls: false
hooks: [docs/hooks.py]
exclude_docs: hooks.py
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
markdown_extensions: [tables, "l2m4m:LaTeX2MathMLExtension", pymdownx.superfences, toc]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            show_if_no_docstring: true
            members_order: source
            merge_init_into_class: true
            filters: ["!^_"]
nav:
  - Home: index.md
  - start.md
  - Classifying: [enumerate.md, audit.md, long-runs.md]
  - Designing: [engineering.md, files.md]
  - Solvers: [solvers.md, breaks.md]
  - Results: [counts.md, performance.md, paper.md]
  - Methods: [native-search.md, lifting.md]
  - Reference: [api.md, glossary.md, architecture.md, changes.md]
