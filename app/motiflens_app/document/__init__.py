"""The models that all features share: what is open, selected and kept, and undo.

Views read these models, call them and listen to their signals. Features meet only here.
"""
