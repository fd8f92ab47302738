"""The list of codes, with the editor of the current one."""
