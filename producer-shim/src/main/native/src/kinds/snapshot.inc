class(msebudget_run), intent(inout) :: self
integer, intent(in) :: step, boundary
real(wp), intent(in), target :: t(:, :, :), qv(:, :, :), ps(:, :)
real(wp), intent(in), target, optional, dimension(:, :, :) :: u, v, qi, ql, omega
integer, intent(out), optional :: status
type(array_list), target :: list
call list%add('T', t)
call list%add('qv', qv)
call list%add('ps', ps)
if (present(u)) call list%add('u', u)
if (present(v)) call list%add('v', v)
if (present(qi)) call list%add('qi', qi)
if (present(ql)) call list%add('ql', ql)
if (present(omega)) call list%add('omega', omega)
call create(self)
call conclude(self, c_snapshot(self%handle, int(step, c_int64_t), int(boundary, c_int), &
                               list%arrays, list%count), status)
