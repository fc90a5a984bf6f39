character(*), intent(in) :: name
include 'kinds/call.inc'
call list%add(name, values)
list%more = .true.
