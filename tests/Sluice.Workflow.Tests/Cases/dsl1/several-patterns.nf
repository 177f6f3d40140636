process make {
    output: file '*.a:*.b' into found
    'touch 1.a 2.a 3.b 4.c'
}

found.println { files -> files.collect { it.name }.join(' ') }
