backporch_plugin_part(dvb_coding coding/*.cpp backporch_transport)
backporch_plugin(dvb dvb_coding backporch_mpeg2 fmt::fmt)
