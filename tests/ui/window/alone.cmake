# It waits for no longer than a person would, and so must have the processors to itself.
set_tests_properties(window.Develop.ARebuildShowsWithinASecondAndKeepsEverythingElse
                     PROPERTIES RUN_SERIAL ON)
