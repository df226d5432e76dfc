"""The simplest model: separate units whose lives follow one law."""
