/* What a source that reads more than one file tells the host. */
#ifndef BACKPORCH_FILES_H
#define BACKPORCH_FILES_H

/* Of its stream: paths, each ended by a zero byte. The host never replaces them with an output. */
#define BP_RECORD_FILES_READ "backporch.files-read/1"

#endif
