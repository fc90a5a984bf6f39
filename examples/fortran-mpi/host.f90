!> A toy model under MPI, coupled to msebudget. The lines to copy are those that mention `budget`.
!>
!>   mpirun -n 3 ./host [RUN_ID]
program host
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use mpi_f08
  use msebudget
  implicit none
  integer, parameter :: nx = 72, ny = 36, nz = 10, steps = 48
  real(dp), parameter :: dt = 1800, degree = acos(-1.0_dp)/180
  real(dp), parameter :: cp = 1004.64_dp, lv = 2.501e6_dp, g = 9.80616_dp, radius = 6.371e6_dp
  real(dp), parameter :: turning = 20/radius ! The atmosphere turns as a solid body, rad s-1.
  real(dp) :: lat(ny), lon(nx), ak(0:nz), bk(0:nz)
  real(dp), allocatable, dimension(:, :, :) :: t, qv, u, v
  real(dp), allocatable, dimension(:, :) :: ps, zs, mass, hfls, hfss, rad
  integer :: rank, ranks, j0, j1, step, status
  character(128) :: id = 'example'
  type(msebudget_run) :: budget

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  if (command_argument_count() > 0) call get_command_argument(1, id)
  j0 = rank*ny/ranks + 1
  j1 = (rank + 1)*ny/ranks
  call initialize()

  call budget%set('schemes', 'turbulence radiation dynamics')
  call budget%set('fluxes', 'hfls hfss rad')
  call budget%set('rows', [j0, j1])
  call budget%set('halo', [0, 1])
  call budget%set('cp', cp)
  call budget%set('lv', lv)
  call budget%set('gravity', g)
  call budget%open(id, lat, lon, ak, bk, zs, 'noleap', '2000-01-01', dt, status)
  if (status /= msebudget_ok) then
    print '(a)', budget%message()
    call MPI_Abort(MPI_COMM_WORLD, 1)
  end if

  do step = 0, steps - 1
    call budget%snapshot(step, 0, t, qv, ps)
    call turbulence()
    call budget%snapshot(step, 1, t, qv, ps)
    call radiation()
    call exchange_halos() ! Gradients are taken on either side of the dynamics.
    call budget%snapshot(step, 2, t, qv, ps, u, v)
    call dynamics()
    call exchange_halos()
    call budget%snapshot(step, 3, t, qv, ps, u, v)
    call budget%fluxes(step, hfls=hfls, hfss=hfss, rad=rad)
  end do

  call budget%close()
  call MPI_Finalize()

contains

  subroutine initialize()
    integer :: i, j, k
    lon = [(360.0_dp*(i - 1)/nx, i=1, nx)]
    lat = [(180*(j - 0.5_dp)/ny - 90, j=1, ny)]
    ak = 0
    bk = [(real(k, dp)/nz, k=0, nz)]
    allocate (t(nx, j0 - 1:j1 + 1, nz), ps(nx, j0 - 1:j1 + 1), hfls(nx, j0:j1), source=0.0_dp)
    allocate (qv, u, v, source=t)
    allocate (zs, source=ps)
    allocate (hfss, rad, mass, source=hfls)
    ps = 1e5_dp
    mass = ps(:, j0:j1)/nz/g
    do concurrent(i=1:nx, j=j0:j1, k=1:nz)
      t(i, j, k) = 200 + bk(k)*(60 + cos(lat(j)*degree)*(35 + 3*sin(3*lon(i)*degree)))
      qv(i, j, k) = 0.012_dp*bk(k)**3*cos(lat(j)*degree)
      u(i, j, k) = turning*radius*cos(lat(j)*degree)
    end do
  end subroutine initialize

  subroutine turbulence()
    hfss = 5*(spread(265 + 35*cos(lat(j0:j1)*degree), 1, nx) - t(:, j0:j1, nz))
    hfls = 1e4_dp*(0.018_dp - qv(:, j0:j1, nz))
    t(:, j0:j1, nz) = t(:, j0:j1, nz) + dt*hfss/(cp*mass)
    qv(:, j0:j1, nz) = qv(:, j0:j1, nz) + dt*hfls/(lv*mass)
  end subroutine turbulence

  subroutine radiation()
    real(dp) :: heating(nx, j0:j1, nz)
    heating = (200 - t(:, j0:j1, :))/(50*86400)
    rad = cp*mass*sum(heating, 3)
    t(:, j0:j1, :) = t(:, j0:j1, :) + dt*heating
  end subroutine radiation

  subroutine dynamics()
    real(dp), parameter :: courant = turning*dt*nx/(360*degree)
    t = t - courant*(t - cshift(t, -1, 1))
    qv = qv - courant*(qv - cshift(qv, -1, 1))
  end subroutine dynamics

  !> Surface pressure never changes here. In a real model it needs the exchange too.
  subroutine exchange_halos()
    call exchange(t)
    call exchange(qv)
  end subroutine exchange_halos

  subroutine exchange(field)
    real(dp), intent(inout) :: field(nx, j0 - 1:j1 + 1, nz)
    integer :: south, north
    south = merge(rank - 1, MPI_PROC_NULL, rank > 0)
    north = merge(rank + 1, MPI_PROC_NULL, rank < ranks - 1)
    call shift(field(:, j1, :), north, field(:, j0 - 1, :), south)
    call shift(field(:, j0, :), south, field(:, j1 + 1, :), north)
  end subroutine exchange

  subroutine shift(edge, to, halo, from)
    real(dp), intent(in) :: edge(nx, nz)
    real(dp), intent(inout) :: halo(nx, nz)
    integer, intent(in) :: to, from
    call MPI_Sendrecv(edge, nx*nz, MPI_DOUBLE_PRECISION, to, 0, &
                      halo, nx*nz, MPI_DOUBLE_PRECISION, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE)
  end subroutine shift

end program host
