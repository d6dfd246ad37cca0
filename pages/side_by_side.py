"""Side by side: two runs that differ in one setting, on one clock of evaluations."""

from abc_ui.views import pair, setup_form, widgets

setup_form.show()
widgets.warn_if_behind("behind")
pair.show()
