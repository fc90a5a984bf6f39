!> A model with column physics and parallel tendencies, under MPI. The lines that mention `budget`
!> are the whole coupling: without them it is the plain model.
!>
!>   mpirun -n 3 ./host
program host
  use mpi_f08
  use model
  use msebudget
  implicit none
  type(msebudget_run) :: budget
  integer :: rank, ranks, step, n

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call initialize(rank, ranks)

  call budget%set('schemes', 'pbl=hfls+hfss+heat:friction rain=pr radiation dynamics')
  call budget%set('fluxes', 'hfls hfss rad pr')
  call budget%set('tendencies', 'running_sum')
  call budget%set('grid', 'mesh')
  call budget%set('area', area)
  call budget%set('column_numbers', [(chunks(n)%numbers, n=1, size(chunks))])
  call budget%set('block_sizes', [(size(chunks(n)%numbers), n=1, size(chunks))])
  call budget%set('cp', cp)
  call budget%set('lv', lv)
  call budget%set('gravity', g)
  call budget%open('columns', lat, lon, ak, bk, [(chunks(n)%zs, n=1, size(chunks))], 'noleap', '2000-01-01', dt)

  do step = 0, 47
    do n = 1, size(chunks)
      associate (c => chunks(n))
        call budget%snapshot(step, 0, c%t, c%qv, c%ps, c%u, c%v, block=n)
        call turbulence(c)
        call budget%tendencies(step, 'pbl', c%dtdt, c%dqdt, c%dudt, block=n)
        call condensation(c)
        call budget%tendencies(step, 'rain', c%dtdt, c%dqdt, block=n)
        call radiation(c)
        call budget%tendencies(step, 'radiation', c%dtdt, block=n)
        call budget%flux(step, 'friction', c%friction, block=n)
        call budget%fluxes(step, c%hfls, c%hfss, c%rad, c%rain, block=n)
        call dynamics(c)
        call budget%snapshot(step, 'dynamics', c%t, c%qv, c%ps, c%u, c%v, block=n)
      end associate
    end do
  end do

  call budget%close()
  call MPI_Finalize()
end program host
