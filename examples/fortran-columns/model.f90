!> A toy model that knows nothing of its monitor. Its grid has fewer columns in the rings near the
!> poles. Ranks hold chunks of columns with no halo, and every scheme starts from the same state.
module model
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  integer, parameter :: rings = 24, nz = 10
  real(dp), parameter :: dt = 1800, degree = acos(-1.0_dp)/180
  real(dp), parameter :: cp = 1004.64_dp, lv = 2.501e6_dp, g = 9.80616_dp, radius = 6.371e6_dp
  real(dp), parameter :: turning = 20/radius ! The atmosphere turns as a solid body, rad s-1.
  real(dp), parameter :: mass = 1e5_dp/nz/g ! Of a layer, kg m-2.

  !> One ring. Fields are (column, level).
  type :: chunk
    integer, allocatable :: numbers(:)
    real(dp), allocatable, dimension(:) :: zs, ps, hfls, hfss, rad, rain, friction
    real(dp), allocatable, dimension(:, :) :: t, qv, u, v, dtdt, dqdt, dudt
  end type chunk

  real(dp), allocatable :: lat(:), lon(:), area(:) ! Of the whole grid.
  real(dp) :: ak(0:nz), bk(0:nz)
  type(chunk), allocatable :: chunks(:) ! Of this rank.

contains

  subroutine initialize(rank, ranks)
    integer, intent(in) :: rank, ranks
    integer :: ring, n, i
    real(dp) :: south, north
    ak = 0
    bk = [(real(i, dp)/nz, i=0, nz)]
    allocate (lat(0), lon(0), area(0), chunks((rings - rank + ranks - 1)/ranks))
    do ring = 0, rings - 1
      south = 180.0_dp*ring/rings - 90
      north = south + 180.0_dp/rings
      n = 4 + nint(2*rings*cos((south + north)/2*degree))
      lat = [lat, spread((south + north)/2, 1, n)]
      lon = [lon, (360.0_dp*i/n, i=0, n - 1)]
      area = [area, spread(360*degree*radius**2*(sin(north*degree) - sin(south*degree))/n, 1, n)]
      if (mod(ring, ranks) == rank) call start(chunks(ring/ranks + 1), [(size(lat) - n + i, i=1, n)])
    end do
  end subroutine initialize

  subroutine start(c, numbers)
    type(chunk), intent(out) :: c
    integer, intent(in) :: numbers(:)
    integer :: k
    c%numbers = numbers
    allocate (c%zs(size(numbers)), c%t(size(numbers), nz), source=0.0_dp)
    allocate (c%ps, c%hfls, c%hfss, c%rad, c%rain, c%friction, source=c%zs)
    allocate (c%qv, c%u, c%v, c%dtdt, c%dqdt, c%dudt, source=c%t)
    c%ps = 1e5_dp
    do k = 1, nz
      c%t(:, k) = 200 + bk(k)*(60 + cos(lat(numbers)*degree)*(35 + 3*sin(3*lon(numbers)*degree)))
      c%qv(:, k) = 0.012_dp*bk(k)**3*cos(lat(numbers)*degree)
      c%u(:, k) = turning*radius*cos(lat(numbers)*degree)
    end do
  end subroutine start

  !> This and the next two add to the tendencies, and leave the state as it is.
  subroutine turbulence(c)
    type(chunk), intent(inout) :: c
    c%hfss = 5*(265 + 35*cos(lat(c%numbers)*degree) - c%t(:, nz))
    c%hfls = 1e4_dp*(0.018_dp - c%qv(:, nz))
    c%friction = mass*c%u(:, nz)**2/(20*86400)
    c%dudt(:, nz) = c%dudt(:, nz) - c%u(:, nz)/(20*86400)
    c%dtdt(:, nz) = c%dtdt(:, nz) + (c%hfss + c%friction)/(cp*mass)
    c%dqdt(:, nz) = c%dqdt(:, nz) + c%hfls/(lv*mass)
  end subroutine turbulence

  subroutine condensation(c)
    type(chunk), intent(inout) :: c
    c%rain = mass*sum(c%qv, 2)/(10*86400)
    c%dqdt = c%dqdt - c%qv/(10*86400)
    c%dtdt = c%dtdt + lv/cp*c%qv/(10*86400)
  end subroutine condensation

  subroutine radiation(c)
    type(chunk), intent(inout) :: c
    c%rad = cp*mass*sum(200 - c%t, 2)/(50*86400)
    c%dtdt = c%dtdt + (200 - c%t)/(50*86400)
  end subroutine radiation

  !> Applies the tendencies, and carries the state eastward.
  subroutine dynamics(c)
    type(chunk), intent(inout) :: c
    real(dp) :: courant
    courant = turning*dt*size(c%numbers)/(360*degree)
    c%t = c%t - courant*(c%t - cshift(c%t, -1)) + dt*c%dtdt
    c%qv = c%qv - courant*(c%qv - cshift(c%qv, -1)) + dt*c%dqdt
    c%u = c%u + dt*c%dudt
    c%dtdt = 0
    c%dqdt = 0
    c%dudt = 0
  end subroutine dynamics

end module model
