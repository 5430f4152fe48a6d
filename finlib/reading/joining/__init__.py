"""The last stage: the tables of all the files become one, joined on firm and period."""
