backporch_add_test(conformance RUN plugins check $<TARGET_FILE:@ID@-plugin>)

backporch_add_test(a-ramp-is-half-bright
                   RUN measure --from pattern:type=ramp,frames=2 -m @ID@
                   EXPECT "highest_mean_pct +(49\\.9|50)")
