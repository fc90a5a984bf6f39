cmake_minimum_required(VERSION 3.16)
project(msebudget VERSION 0.1.0 LANGUAGES C)

option(MSEBUDGET_FORTRAN "Build the Fortran module" ON)
option(MSEBUDGET_TESTS "Build the tests and the benchmark" ON)
option(MSEBUDGET_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(MSEBUDGET_WERROR "Treat warnings as errors (GCC)" OFF)

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  message(FATAL_ERROR "The msebudget binding needs Linux.")
endif()
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo)
endif()
include(GNUInstallDirs)
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_definitions($<$<COMPILE_LANGUAGE:C>:_GNU_SOURCE>)

if(MSEBUDGET_WERROR)
  add_compile_options(-Wall -Wextra -pedantic -Werror
    "$<$<COMPILE_LANGUAGE:C>:-Wconversion;-Wshadow;-Wstrict-prototypes>"
    "$<$<COMPILE_LANGUAGE:Fortran>:-std=f2008;-Wimplicit-interface>")
endif()
if(MSEBUDGET_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

# The pkg-config files find the prefix from their own place, so an installation can be moved.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})

function(install_library name abi)
  add_library(msebudget::${name} ALIAS ${name})
  set_target_properties(${name} PROPERTIES VERSION ${abi}.${PROJECT_VERSION} SOVERSION ${abi})
  install(TARGETS ${name} EXPORT msebudget)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

add_library(msebudget
  src/array.c src/call.c src/conversation.c src/link.c src/options.c src/outcome.c src/pending.c
  src/ring.c src/run.c src/wire.c)
target_include_directories(msebudget PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
install_library(msebudget 1)
install(FILES include/msebudget.h TYPE INCLUDE)

if(MSEBUDGET_FORTRAN)
  enable_language(Fortran)
  # A folder of its own, because pkg-config drops -I/usr/include and gfortran needs it for modules.
  set(module_dir ${CMAKE_INSTALL_INCLUDEDIR}/msebudget)
  add_library(msebudget-fortran src/msebudget_c.f90 src/msebudget.f90)
  set_target_properties(msebudget-fortran PROPERTIES
    Fortran_MODULE_DIRECTORY ${PROJECT_BINARY_DIR}/modules INSTALL_RPATH $ORIGIN)
  target_include_directories(msebudget-fortran PUBLIC
    $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/modules> $<INSTALL_INTERFACE:${module_dir}>)
  target_link_libraries(msebudget-fortran PUBLIC msebudget)
  install_library(msebudget-fortran 2)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/modules/ DESTINATION ${module_dir})
endif()

install(EXPORT msebudget NAMESPACE msebudget:: FILE msebudget-config.cmake
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/msebudget)

if(MSEBUDGET_TESTS)
  enable_testing()
  add_subdirectory(test)
  if(MSEBUDGET_FORTRAN)
    add_executable(msebudget-blocked bench/blocked.f90)
    target_link_libraries(msebudget-blocked msebudget-fortran)
  endif()
endif()
