backporch_add_test(conformance RUN plugins check $<TARGET_FILE:@ID@-plugin>)

backporch_add_test(the-host-can-draw-it
                   RUN scope --from bars:type=smpte -s @ID@ -o bars.png --force)
