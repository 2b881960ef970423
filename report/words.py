from markupsafe import Markup


def wrappable(text: str) -> str:
    """wkhtmltopdf breaks right-to-left text only between elements: give each word one."""
    if text.isascii():
        return text
    return Markup(" ").join(Markup("<span>%s</span>") % word for word in text.split())
