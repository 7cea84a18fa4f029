"""The rule sets. Each says which damages to try, with what permeabilities, and by which criteria."""
