<?xml version="1.0" encoding="UTF-8"?>
<!-- Other programs use .gml, .net and .sif too, so those have a low weight. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-motiflens">
    <comment>MotifLens project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="motiflens"/>
    <glob pattern="*.motiflens"/>
  </mime-type>
  <mime-type type="application/graphml+xml">
    <comment>GraphML graph</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.graphml"/>
  </mime-type>
  <mime-type type="application/gexf+xml">
    <comment>GEXF graph</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.gexf"/>
  </mime-type>
  <mime-type type="text/x-graph-modelling-language">
    <comment>GML graph</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.gml" weight="40"/>
  </mime-type>
  <mime-type type="text/x-pajek">
    <comment>Pajek network</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.paj"/>
    <glob pattern="*.net" weight="40"/>
  </mime-type>
  <mime-type type="text/x-matrix-market">
    <comment>Matrix Market matrix</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.mtx"/>
  </mime-type>
  <mime-type type="text/x-simple-interaction">
    <comment>SIF network</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.sif" weight="40"/>
  </mime-type>
  <mime-type type="text/x-edge-list">
    <comment>Edge list</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.edges"/>
    <glob pattern="*.edgelist"/>
  </mime-type>
</mime-info>
