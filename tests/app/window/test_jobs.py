import threading
import time

from parsing.errors import InputError
from tests.app.window.driver import drives, message


def endless(progress):
    while True:
        progress("Counting", 0.5)
        time.sleep(0.002)


def start_endless(driver, done):
    driver.window.jobs.start(endless, done.append)
    driver.window.jobs.start(lambda _: done.append("the next job"))
    driver.until(lambda: driver.status == "Counting…")


def test_jobs_run_in_order_off_the_interface_thread_and_are_followed_up_on_it(driver):
    steps = []

    def note(step):
        steps.append((step, threading.current_thread() is threading.main_thread()))
        return f"after {step}"

    driver.window.jobs.start(lambda _: note("first"), note)
    driver.do(lambda: driver.window.jobs.start(lambda _: note("second")))
    assert steps == [("first", False), ("after first", True), ("second", False)]


@drives("StatusBar: Cancel", "Cancel the job")
def test_cancelling_drops_the_follow_up_and_the_jobs_behind(driver):
    done = []
    start_endless(driver, done)
    driver.click("StatusBar: Cancel")
    assert (driver.status, done) == ("Canceled.", [])
    start_endless(driver, done)
    driver.menu("Cancel the job")
    assert (driver.status, done) == ("Canceled.", [])


def test_a_job_shows_its_progress_and_locks_what_could_change_the_session(driver):
    start_endless(driver, [])
    assert driver.window.status.progress.value() == 500
    assert not driver.item("New project").isEnabled()
    assert not driver.pages.isEnabled()
    driver.menu("Cancel the job")
    assert driver.item("New project").isEnabled()
    assert not driver.window.status.progress.isVisible()


def test_a_failure_is_told_and_drops_the_jobs_behind(driver):
    done = []

    def fail(progress):
        raise InputError("ali.csv is empty.")

    driver.window.jobs.start(fail, done.append)
    driver.do(lambda: driver.window.jobs.start(done.append), message("ali.csv is empty."))
    assert done == []


@drives("Exit")
def test_exit_stops_the_running_job(driver):
    done = []
    start_endless(driver, done)
    driver.menu("Exit")
    assert (driver.window.isVisible(), done) == (False, [])
