from grader.wording import printable


def test_echoed_text_is_short_and_plain():
    assert printable("a\x1b[31m\u202e<script>b</script>\n" + "c" * 100, 20) == "a[31mb ccccccccc" + "c..."
