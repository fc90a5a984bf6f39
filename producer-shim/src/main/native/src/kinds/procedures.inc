! The public calls for each kind of real, with a map's two horizontal indices or a list's one.
!
! A compiler tells them apart by a required array. So t may be left out of tendencies, and hfls out
! of fluxes, only for maps in real64 and where no array is given.

subroutine open_map32(self, run, lat, lon, ak, bk, zs, calendar, start, step_seconds, status)
  integer, parameter :: wp = real32
  real(wp), intent(in) :: zs(:, :)
  include 'kinds/open.inc'
end subroutine open_map32

subroutine open_map64(self, run, lat, lon, ak, bk, zs, calendar, start, step_seconds, status)
  integer, parameter :: wp = real64
  real(wp), intent(in) :: zs(:, :)
  include 'kinds/open.inc'
end subroutine open_map64

subroutine open_list32(self, run, lat, lon, ak, bk, zs, calendar, start, step_seconds, status)
  integer, parameter :: wp = real32
  real(wp), intent(in) :: zs(:)
  include 'kinds/open.inc'
end subroutine open_list32

subroutine open_list64(self, run, lat, lon, ak, bk, zs, calendar, start, step_seconds, status)
  integer, parameter :: wp = real64
  real(wp), intent(in) :: zs(:)
  include 'kinds/open.inc'
end subroutine open_list64

subroutine snapshot_map32(self, step, boundary, t, qv, ps, u, v, qi, ql, omega, status, dp, block, &
    rho, w, wi, p, exner)
  integer, parameter :: wp = real32
  include 'kinds/state_map.inc'
  real(wp), intent(in), target, optional, dimension(:, :, :) :: p, exner
  include 'kinds/snapshot.inc'
end subroutine snapshot_map32

subroutine snapshot_map64(self, step, boundary, t, qv, ps, u, v, qi, ql, omega, status, dp, block, &
    rho, w, wi, p, exner)
  integer, parameter :: wp = real64
  include 'kinds/state_map.inc'
  real(wp), intent(in), target, optional, dimension(:, :, :) :: p, exner
  include 'kinds/snapshot.inc'
end subroutine snapshot_map64

subroutine snapshot_list32(self, step, boundary, t, qv, ps, u, v, qi, ql, omega, status, dp, block, &
    rho, w, wi, p, exner)
  integer, parameter :: wp = real32
  include 'kinds/state_list.inc'
  real(wp), intent(in), target, optional, dimension(:, :) :: p, exner
  include 'kinds/snapshot.inc'
end subroutine snapshot_list32

subroutine snapshot_list64(self, step, boundary, t, qv, ps, u, v, qi, ql, omega, status, dp, block, &
    rho, w, wi, p, exner)
  integer, parameter :: wp = real64
  include 'kinds/state_list.inc'
  real(wp), intent(in), target, optional, dimension(:, :) :: p, exner
  include 'kinds/snapshot.inc'
end subroutine snapshot_list64

subroutine tendencies_map32(self, step, scheme, t, qv, u, v, qi, ql, ps, omega, status, dp, block, &
    rho, w, wi)
  integer, parameter :: wp = real32
  include 'kinds/state_map.inc'
  include 'kinds/tendencies.inc'
  call list%add('T', t)
  call hand_over(self, of_tendencies, step, scheme, list, status, block)
end subroutine tendencies_map32

subroutine tendencies_map64(self, step, scheme, t, qv, u, v, qi, ql, ps, omega, status, dp, block, &
    rho, w, wi)
  integer, parameter :: wp = real64
  include 'kinds/state_map.inc'
  optional :: t
  include 'kinds/tendencies.inc'
  if (present(t)) call list%add('T', t)
  call hand_over(self, of_tendencies, step, scheme, list, status, block)
end subroutine tendencies_map64

subroutine tendencies_list32(self, step, scheme, t, qv, u, v, qi, ql, ps, omega, status, dp, block, &
    rho, w, wi)
  integer, parameter :: wp = real32
  include 'kinds/state_list.inc'
  include 'kinds/tendencies.inc'
  call list%add('T', t)
  call hand_over(self, of_tendencies, step, scheme, list, status, block)
end subroutine tendencies_list32

subroutine tendencies_list64(self, step, scheme, t, qv, u, v, qi, ql, ps, omega, status, dp, block, &
    rho, w, wi)
  integer, parameter :: wp = real64
  include 'kinds/state_list.inc'
  include 'kinds/tendencies.inc'
  call list%add('T', t)
  call hand_over(self, of_tendencies, step, scheme, list, status, block)
end subroutine tendencies_list64

subroutine species_map32(self, step, boundary, name, values, status, block)
  integer, parameter :: wp = real32
  real(wp), intent(in), target :: values(:, :, :)
  class(*), intent(in) :: boundary
  include 'kinds/one_array.inc'
  call hand_over(self, of_state, step, boundary, list, status, block)
end subroutine species_map32

subroutine species_map64(self, step, boundary, name, values, status, block)
  integer, parameter :: wp = real64
  real(wp), intent(in), target :: values(:, :, :)
  class(*), intent(in) :: boundary
  include 'kinds/one_array.inc'
  call hand_over(self, of_state, step, boundary, list, status, block)
end subroutine species_map64

subroutine species_list32(self, step, boundary, name, values, status, block)
  integer, parameter :: wp = real32
  real(wp), intent(in), target :: values(:, :)
  class(*), intent(in) :: boundary
  include 'kinds/one_array.inc'
  call hand_over(self, of_state, step, boundary, list, status, block)
end subroutine species_list32

subroutine species_list64(self, step, boundary, name, values, status, block)
  integer, parameter :: wp = real64
  real(wp), intent(in), target :: values(:, :)
  class(*), intent(in) :: boundary
  include 'kinds/one_array.inc'
  call hand_over(self, of_state, step, boundary, list, status, block)
end subroutine species_list64

subroutine flux_map32(self, step, name, values, status, block)
  integer, parameter :: wp = real32
  real(wp), intent(in), target :: values(:, :)
  include 'kinds/one_array.inc'
  call hand_over(self, of_fluxes, step, 0, list, status, block)
end subroutine flux_map32

subroutine flux_map64(self, step, name, values, status, block)
  integer, parameter :: wp = real64
  real(wp), intent(in), target :: values(:, :)
  include 'kinds/one_array.inc'
  call hand_over(self, of_fluxes, step, 0, list, status, block)
end subroutine flux_map64

subroutine flux_list32(self, step, name, values, status, block)
  integer, parameter :: wp = real32
  real(wp), intent(in), target :: values(:)
  include 'kinds/one_array.inc'
  call hand_over(self, of_fluxes, step, 0, list, status, block)
end subroutine flux_list32

subroutine flux_list64(self, step, name, values, status, block)
  integer, parameter :: wp = real64
  real(wp), intent(in), target :: values(:)
  include 'kinds/one_array.inc'
  call hand_over(self, of_fluxes, step, 0, list, status, block)
end subroutine flux_list64

subroutine fluxes_map32(self, step, hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence, &
                        status, block)
  integer, parameter :: wp = real32
  real(wp), intent(in), target, dimension(:, :) :: &
    hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence
  include 'kinds/fluxes.inc'
  call list%add('hfls', hfls)
  call hand_over(self, of_fluxes, step, 0, list, status, block)
end subroutine fluxes_map32

subroutine fluxes_map64(self, step, hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence, &
                        status, block)
  integer, parameter :: wp = real64
  real(wp), intent(in), target, dimension(:, :) :: &
    hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence
  optional :: hfls
  include 'kinds/fluxes.inc'
  if (present(hfls)) call list%add('hfls', hfls)
  call hand_over(self, of_fluxes, step, 0, list, status, block)
end subroutine fluxes_map64

subroutine fluxes_list32(self, step, hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence, &
                         status, block)
  integer, parameter :: wp = real32
  real(wp), intent(in), target, dimension(:) :: &
    hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence
  include 'kinds/fluxes.inc'
  call list%add('hfls', hfls)
  call hand_over(self, of_fluxes, step, 0, list, status, block)
end subroutine fluxes_list32

subroutine fluxes_list64(self, step, hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence, &
                         status, block)
  integer, parameter :: wp = real64
  real(wp), intent(in), target, dimension(:) :: &
    hfls, hfss, rad, pr, prsn, dissipation, tracer_convergence
  include 'kinds/fluxes.inc'
  call list%add('hfls', hfls)
  call hand_over(self, of_fluxes, step, 0, list, status, block)
end subroutine fluxes_list64
