backporch_add_test(conformance RUN plugins check $<TARGET_FILE:@ID@-plugin>)

backporch_add_test(writes-a-ramp
                   RUN render --from pattern:type=ramp,frames=2 --to @ID@:column=25
                       -o ramp.@ID@ --force)
add_test(NAME the-file-holds-its-level COMMAND ${CMAKE_COMMAND} -E cat ramp.@ID@)
set_tests_properties(the-file-holds-its-level PROPERTIES DEPENDS writes-a-ramp
                     PASS_REGULAR_EXPRESSION "frame 1: 25%")
