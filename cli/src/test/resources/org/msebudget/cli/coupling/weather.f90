!> The whole grid's fields in the plain layout: from a snapshot file, or else analytic.
module weather
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use netcdf
  implicit none
  private
  public :: dp, load_run, load_step, analytic_wind

  real(dp), parameter :: degree = acos(-1.0_dp)/180
  integer, public, protected :: nx = 24, ny = 13, nz = 5
  real(dp), public, protected :: rd = 287, cp = 1004, lv = 2.5e6_dp, g = 9.81_dp, dt = 1800
  character(40), public, protected :: start = '2000-01-01'
  real(dp), public, protected, allocatable :: lat(:), lon(:), ak(:), bk(:)
  !> Maps have one layer, and the state has its boundary last.
  real(dp), public, protected, allocatable, dimension(:, :, :) :: zs, land, hfls, hfss, rad, pr
  real(dp), public, protected, allocatable, dimension(:, :, :, :) :: t, qv, u, v, omega, ps
  integer :: file = -1

contains

  subroutine load_run(path)
    character(*), intent(in) :: path
    integer :: n
    if (path /= '') then
      call check(nf90_open(path, nf90_nowrite, file))
      nx = 96; ny = 48; nz = 8
      start = '1981-12-31'
      call check(nf90_get_att(file, nf90_global, 'gas_constant_dry_air', rd))
      call check(nf90_get_att(file, nf90_global, 'cp_dry_air', cp))
      call check(nf90_get_att(file, nf90_global, 'latent_heat_vaporization', lv))
      call check(nf90_get_att(file, nf90_global, 'gravity', g))
      call check(nf90_get_att(file, nf90_global, 'time_step_seconds', dt))
    end if
    allocate (lat(ny), lon(nx), ak(0:nz), bk(0:nz), zs(nx, ny, 1), t(nx, ny, nz, 0:4), ps(nx, ny, 1, 0:4))
    allocate (land, hfls, hfss, rad, pr, mold=zs)
    allocate (qv, u, v, omega, mold=t)
    if (path /= '') then
      call check(nf90_get_var(file, id('lat'), lat))
      call check(nf90_get_var(file, id('lon'), lon))
      call check(nf90_get_var(file, id('ak'), ak))
      call check(nf90_get_var(file, id('bk'), bk))
      call check(nf90_get_var(file, id('zs'), zs(:, :, 1)))
      call check(nf90_get_var(file, id('sftlf'), land(:, :, 1)))
    else
      lat = [(15.0_dp*n - 105, n=1, ny)]
      lon = [(15.0_dp*n - 187.5_dp, n=1, nx)]
      ak = [1000, 12000, 15000, 9000, 3000, 0]
      bk = [0.0_dp, 0.0_dp, 0.2_dp, 0.5_dp, 0.8_dp, 1.0_dp]
      zs(:, :, 1) = 800*(1 + wave(2, 0.0_dp))
      land = zs/1600
    end if
  end subroutine load_run

  subroutine load_step(step)
    integer, intent(in) :: step
    if (file < 0) then
      call make_step(step)
      return
    end if
    call check(nf90_get_var(file, id('T'), t, [1, 1, 1, 1, step + 1]))
    call check(nf90_get_var(file, id('qv'), qv, [1, 1, 1, 1, step + 1]))
    call check(nf90_get_var(file, id('u'), u, [1, 1, 1, 1, step + 1]))
    call check(nf90_get_var(file, id('v'), v, [1, 1, 1, 1, step + 1]))
    call check(nf90_get_var(file, id('omega'), omega, [1, 1, 1, 1, step + 1]))
    call check(nf90_get_var(file, id('ps'), ps(:, :, 1, :), [1, 1, 1, step + 1]))
    call check(nf90_get_var(file, id('hfls'), hfls, [1, 1, step + 1]))
    call check(nf90_get_var(file, id('hfss'), hfss, [1, 1, step + 1]))
    call check(nf90_get_var(file, id('rad'), rad, [1, 1, step + 1]))
    call check(nf90_get_var(file, id('pr'), pr, [1, 1, step + 1]))
  end subroutine load_step

  !> Waves that the dynamics moves, and radiation that cools by what it reports.
  subroutine make_step(step)
    integer, intent(in) :: step
    integer :: b, k
    real(dp) :: phase
    do b = 0, 4
      phase = 0.01_dp*(step + b/4)
      ps(:, :, 1, b) = 1e5_dp - 11*zs(:, :, 1) + 500*wave(3, phase)
      do k = 1, nz
        t(:, :, k, b) = 210 + 15*k + 8*wave(1, phase + k) - merge(0.02_dp, 0.0_dp, b == 3)
        qv(:, :, k, b) = 4e-4_dp*k*k*(1 + wave(2, phase - k)/2)
        omega(:, :, k, b) = 0.1_dp*wave(3, phase + k)
      end do
    end do
    u = 10; v = 2; hfls = 0; hfss = 0; pr = 0
    rad = -0.02_dp*cp*(ps(:, :, :, 3) - ak(0))/g/dt
  end subroutine make_step

  !> A map that has one value on each pole.
  function wave(number, phase)
    integer, intent(in) :: number
    real(dp), intent(in) :: phase
    real(dp) :: wave(nx, ny)
    wave = spread(sin(number*lon*degree + phase), 2, ny)*spread(1 - (lat/90)**2, 1, nx)
  end function wave

  !> A wind sampled `east` and `north` of the centres, in cells; or, with `mean`, the closed form of
  !> the mean of such samples on both sides, which is one-sided on the poles.
  function analytic_wind(phase, east, north, mean) result(wind)
    real(dp), intent(in) :: phase, east, north
    logical, intent(in) :: mean
    real(dp) :: wind(nx, ny, nz), zonal(nx), meridional(ny), dx, dy
    integer :: k
    dx = east*15*degree
    dy = north*15*degree
    zonal = sin(2*(lon*degree + dx) + phase)
    meridional = cos(lat*degree + dy + phase)
    if (mean) then
      zonal = sin(2*lon*degree + phase)*cos(2*dx)
      meridional = cos(lat*degree + phase)*cos(dy)
      meridional([1, ny]) = cos(lat([1, ny])*degree + [1, -1]*abs(dy) + phase)
    end if
    do k = 1, nz
      wind(:, :, k) = (30 - 4*k)*spread(zonal, 2, ny)*spread(meridional, 1, nx)
    end do
  end function analytic_wind

  integer function id(name)
    character(*), intent(in) :: name
    call check(nf90_inq_varid(file, name, id))
  end function id

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= nf90_noerr) error stop trim(nf90_strerror(status))
  end subroutine check

end module weather
