"""Carrying plans out: on threads, in run folders, in shards and on clusters; and the jobs built on that."""
