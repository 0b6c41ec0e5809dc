"""What a reader does in the page, and sees there."""

import cellsim


def paste(page, text, button="#paste-replace"):
    page.fill("#pasted", text)
    page.click(button)


def set_field(page, key, text):
    page.fill(f"#{key}", text)
    page.press(f"#{key}", "Enter")


def type_in(page, key, row, text):
    field = page.locator(f'#job-rows input[name="{key}"]').nth(row)
    field.fill(text)
    field.press("Enter")


def downloaded(page):
    page.evaluate("byId('keep-card').open = true")
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as("mine.toml")
    return cellsim.load("mine.toml")


def score(page):
    return float(page.inner_text("#score").split()[0].replace(",", "").replace("\u2212", "-"))


def order_on(page):
    return page.locator("#timetable th").all_text_contents()


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
