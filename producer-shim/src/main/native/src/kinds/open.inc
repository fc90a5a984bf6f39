class(msebudget_run), intent(inout) :: self
character(*), intent(in) :: run, calendar, start
real(wp), intent(in) :: lat(:), lon(:), ak(:), bk(:)
class(*), intent(in) :: step_seconds
integer, intent(out), optional :: status
call self%set('lat', lat)
call self%set('lon', lon)
call self%set('ak', ak)
call self%set('bk', bk)
call self%set('zs', zs)
call open_as_set(self, run, calendar, start, step_seconds, status)
