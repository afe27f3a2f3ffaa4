import threading
import weakref

from app.window.pages.page import PageName


def visit_everything(driver):
    driver.look_up("5 oak st")
    for name in PageName:
        driver.menu(name.value)
        driver.pages.current.grab()


def shown_gis(driver):
    return weakref.ref(driver.session.results.snapshot.gis)


def test_the_previous_gis_is_released_by_a_second_run_and_by_a_new_project(driver, files):
    driver.run(*files)
    driver.menu("Run the quality checks")
    visit_everything(driver)
    first = shown_gis(driver)
    driver.menu("Run the comparison")
    driver.until(lambda: first() is None, patience=5)
    visit_everything(driver)
    second = shown_gis(driver)
    driver.menu("New project")
    driver.until(lambda: second() is None, patience=5)


def test_garbage_is_never_collected_on_a_jobs_thread(driver):
    threads = set()

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            threads.add(threading.current_thread())

    def litter(progress):
        for _ in range(5000):
            Cycle()

    driver.do(lambda: driver.window.jobs.start(litter))
    driver.window.collector.sweep_soon()
    driver.until(lambda: threads)
    assert threads == {threading.main_thread()}
