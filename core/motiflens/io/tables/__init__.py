"""Tables of edges or nodes, and adjacency matrices: as text, workbooks or Parquet."""
