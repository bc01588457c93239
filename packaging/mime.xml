<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-backporch-project">
    <comment>Backporch project</comment>
    <sub-class-of type="application/json"/>
    <icon name="backporch"/>
    <glob pattern="*.bproj"/>
  </mime-type>
</mime-info>
