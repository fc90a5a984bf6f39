!> A compressible model over a hill on a periodic plane, which cools by 100 W m-2 at constant volume.
!> It holds potential temperature, with a halo. Under Open MPI's mpirun the ranks share x out.
program hill
  use msebudget
  implicit none
  integer, parameter :: wp = kind(1d0), nx = 8, ny = 4, nz = 5
  real(wp), parameter :: rd = 287, cp = 1004, dt = 10, pi = acos(-1.0_wp)
  real(wp), allocatable, dimension(:, :, :) :: z, zi, t, rho, qv, u, v, w
  real(wp), allocatable :: rad(:, :)
  type(msebudget_run) :: budget
  character(8) :: text
  integer :: rank, ranks, n, i, j, k, step

  call get_environment_variable('OMPI_COMM_WORLD_RANK', text)
  read (text, *) rank
  call get_environment_variable('OMPI_COMM_WORLD_SIZE', text)
  read (text, *) ranks
  n = nx/ranks
  allocate (zi(0:n + 1, 0:ny + 1, nz + 1), rad(n, ny))
  do concurrent(i=0:n + 1, j=0:ny + 1, k=1:nz + 1)
    zi(i, j, k) = 1000*(k - 1) + 20*(nz + 1 - k)*(2 + wave(rank*n + i, nx) + wave(j, ny))
  end do
  z = (zi(:, :, :nz) + zi(:, :, 2:))/2
  t = 295 - 0.0065_wp*z
  rho = 1.18_wp*exp(-z/10000)
  qv = 0.01_wp*exp(-z/2000)
  u = 5 + z/1000
  v = z/700
  w = 0*zi
  rad = -100

  call budget%set('config', 'hill.conf')
  call budget%set('x', [(2000.0_wp*i, i=1, nx)])
  call budget%set('y', [(3000.0_wp*j, j=1, ny)])
  call budget%set('columns', [rank*n + 1, rank*n + n])
  call budget%set('z', z)
  call budget%set('zi', zi)
  call budget%open('ranks'//trim(text), 'noleap', '2000-01-01', dt)
  do step = 0, 1
    call snapshot(0)
    t = t - 100*dt/(cp - rd)/spread(sum(rho*(zi(:, :, 2:) - zi(:, :, :nz)), 3), 3, nz)
    call snapshot(1)
    call snapshot(2)
    call budget%flux(step, 'rad', rad)
    call budget%fluxes(step)
  end do
  call budget%close()

contains

  pure real(wp) function wave(index, period)
    integer, intent(in) :: index, period
    wave = sin(2*pi*modulo(index, period)/period)
  end function wave

  subroutine snapshot(boundary)
    integer, intent(in) :: boundary
    real(wp) :: exner(n + 2, ny + 2, nz)
    exner = (rho*rd*t/1e5_wp)**(rd/cp)
    call budget%snapshot(step, boundary, t/exner, qv, u=u, v=v, rho=rho, wi=w, exner=exner)
  end subroutine snapshot
end program hill
