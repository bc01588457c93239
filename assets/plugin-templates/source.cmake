backporch_add_test(conformance RUN plugins check $<TARGET_FILE:@ID@-plugin>)

backporch_add_test(the-ramp-reaches-white
                   RUN measure --from @ID@ --frames 0:2 -m levels
                   EXPECT "y_max_code +940")
