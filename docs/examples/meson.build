# A project outside Trawl, which adds three parts to it. See ../experiments.md.
project('experiments', 'cpp', default_options: ['cpp_std=c++20', 'buildtype=release'])

executable('my-trawl', 'main.cpp', 'mbp.cpp', 'pivot.cpp', 'tp.cpp', dependencies: dependency('trawl'))
