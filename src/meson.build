subdir('syntax')
subdir('kernel')
subdir('format')
subdir('chc')
subdir('lower')
subdir('passes')
subdir('witness')
subdir('induction')
subdir('check')
subdir('transform')
subdir('engine')
subdir('pipeline')
subdir('temporal')
subdir('session')
subdir('api')
subdir('cli')

version_args = ['-DTRAWL_VERSION="@0@"'.format(meson.project_version())]

# A layer is compiled once, into an archive of its own, so that its tests need only the layers below it.
layers = [
  {'name': 'syntax', 'sources': syntax_sources},
  {'name': 'kernel', 'sources': kernel_sources},
  {'name': 'format', 'sources': format_sources},
  {'name': 'chc', 'sources': chc_sources},
  {'name': 'lower', 'sources': lower_sources},
  {'name': 'passes', 'sources': passes_sources},
  {'name': 'witness', 'sources': witness_sources},
  {'name': 'induction', 'sources': induction_sources},
  {'name': 'check', 'sources': check_sources},
  {'name': 'transform', 'sources': transform_sources},
  {'name': 'engine', 'sources': engine_sources},
  {'name': 'pipeline', 'sources': pipeline_sources},
  {'name': 'temporal', 'sources': temporal_sources},
  {'name': 'session', 'sources': session_sources},
  {'name': 'api', 'sources': api_sources},
]
if with_cli
  layers += {'name': 'cli', 'sources': cli_sources, 'args': version_args, 'deps': [cli11_dep]}
endif

# A run spends its time in the solver. -O2 would cost the layers a third more time to compile, and gain next to nothing.
# Any level but the default holds for them too.
layer_options = get_option('optimization') == '2' ? ['optimization=1'] : []

below = declare_dependency(include_directories: root_inc, link_with: solver_lib, dependencies: solver_deps)
layer_deps = {'solver': below}
archives = []
foreach layer : layers
  below = declare_dependency(dependencies: [below, zlib_dep] + layer.get('deps', []))
  if layer['sources'].length() > 0
    archive = static_library(
      'layer-' + layer['name'],
      layer['sources'],
      cpp_args: layer.get('args', []),
      implicit_include_directories: false,
      # One group for each layer: Meson 1.0 miscounts the objects of an archive whose last group is full.
      override_options: ['unity_size=1000'] + layer_options,
      dependencies: below.partial_dependency(compile_args: true, includes: true),
    )
    below = declare_dependency(link_with: archive, dependencies: below)
    archives += archive
  endif
  layer_deps += {layer['name']: below}
endforeach

trawl_lib = static_library('trawl', link_whole: archives, install: not is_embedded)
trawl_dep = declare_dependency(
  include_directories: public_inc,
  link_with: [trawl_lib, solver_lib],
  dependencies: zlib_dep,
)
meson.override_dependency('trawl', trawl_dep)

if with_python
  subdir('python')
endif

if not is_embedded
  subdir('packaging')
endif
