class(msebudget_run), intent(inout) :: self
character(*), intent(in) :: run, calendar, start
real(wp), intent(in) :: lat(:), lon(:), ak(:), bk(:), zs(:, :)
class(*), intent(in) :: step_seconds
integer, intent(out), optional :: status
call self%set('index_base', '1')
call self%set('run', run)
call self%set('calendar', calendar)
call self%set('start', start)
call self%set('step_seconds', step_seconds)
call self%set('lat', lat)
call self%set('lon', lon)
call self%set('ak', ak)
call self%set('bk', bk)
call self%set('zs', zs)
call conclude(self, c_open(self%handle), status)
