"""The cell as one interactive web page. Its sources are in web/."""
