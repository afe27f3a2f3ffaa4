def test_a_long_message_is_shown_to_its_end_and_the_bar_shrinks_again(driver, out):
    status = driver.window.status
    usual = status.height()
    driver.do(lambda: status.announce_file(out, "These records would be left without an MSAG row. " * 12))
    message = status.message
    assert usual < message.heightForWidth(message.width()) <= message.height()
    driver.do(lambda: status.say("Saved."))
    assert status.height() == usual
