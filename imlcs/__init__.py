from imlcs.engine.incremental import IncrementalMLCS

__all__ = ["IncrementalMLCS"]
