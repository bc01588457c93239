backporch_add_test(conformance RUN plugins check $<TARGET_FILE:@ID@-plugin>)

backporch_add_test(half-the-gain-is-6-dB-down
                   RUN measure --from pattern -f @ID@:gain=0.5 -m response
                   EXPECT "dc_gain_db +-(5\\.9|6\\.0)")
