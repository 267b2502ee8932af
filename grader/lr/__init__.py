"""The theory of LR parsing. Standard library only, and no I/O."""
