repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: bin/python -m ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: bin/python -m ruff format --force-exclude
        language: system
        types: [python]
      - id: lint
        name: ruff, import-linter, pylint-odoo and mypy
        entry: bin/test lint
        language: system
        pass_filenames: false
        types_or: [python, toml]
