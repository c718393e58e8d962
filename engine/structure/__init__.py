"""The paper's structure of a configuration: chunks, links, the component tree, monotone shapes."""
