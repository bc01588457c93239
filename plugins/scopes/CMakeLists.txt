backporch_plugin(scopes fmt::fmt hwy::hwy PkgConfig::avutil)
