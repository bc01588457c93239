cmake_minimum_required(VERSION 3.18)
project(negative LANGUAGES C)

find_package(Backporch REQUIRED)

backporch_add_plugin(negative negative.c)

enable_testing()
backporch_add_test(conformance RUN plugins check $<TARGET_FILE:negative-plugin>)
