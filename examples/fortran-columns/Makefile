# Needs the installed binding on PKG_CONFIG_PATH; see docs/coupling.md.
MPIFC ?= mpifort
FFLAGS ?= -O2

host: model.f90 host.f90
	$(MPIFC) $(FFLAGS) -o $@ $^ $(shell pkg-config --cflags --libs msebudget-fortran)
