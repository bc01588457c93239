cmake_minimum_required(VERSION 3.18)
project(sharpen LANGUAGES CXX)

find_package(Backporch REQUIRED)

backporch_add_plugin(sharpen sharpen.cpp)

enable_testing()
backporch_add_test(conformance RUN plugins check $<TARGET_FILE:sharpen-plugin>)
backporch_add_test(doubles-the-finest-detail
                   RUN measure --from pattern -f sharpen:amount=1 -m response
                   EXPECT "peak_db +(5\\.9|6\\.0)")
