"""The way from machine code back into Python, as LLVM text."""

# `signal` writes nothing that compiled code can read, so values stay in registers across it. If it
# raises, the exception is left pending: testing for that after every operation would add a branch
# to each. Nothing more reaches Python, and the region leaves at its next call of the host.
SUPPORT = """
@fanfold_signal = external global i8
@_Py_NoneStruct = external global i8
@two_words = private constant [3 x i8] c"LL\\00"
declare ptr @PyObject_CallFunction(ptr, ptr, ...)
declare i64 @PyLong_AsLongLong(ptr)
declare ptr @PyErr_Occurred()
declare void @Py_DecRef(ptr)

define i1 @failed() nounwind {
  %error = call ptr @PyErr_Occurred()
  %pending = icmp ne ptr %error, null
  ret i1 %pending
}

define void @send_signal(i64 %code, i64 %operand)
    cold noinline nounwind memory(read, inaccessiblemem: readwrite) {
  %pending = call i1 @failed()
  br i1 %pending, label %done, label %send
send:
  %result = call ptr (ptr, ptr, ...) @PyObject_CallFunction(
      ptr @fanfold_signal, ptr @two_words, i64 %code, i64 %operand)
  call void @Py_DecRef(ptr %result)
  br label %done
done:
  ret void
}

define {i64, i1} @take_result(ptr %result) noinline nounwind {
  %none = icmp eq ptr %result, @_Py_NoneStruct
  %null = icmp eq ptr %result, null
  %no_number = or i1 %none, %null
  br i1 %no_number, label %done, label %convert
convert:
  %number = call i64 @PyLong_AsLongLong(ptr %result)
  br label %done
done:
  %value = phi i64 [0, %0], [%number, %convert]
  call void @Py_DecRef(ptr %result)
  %pending = call i1 @failed()
  %half = insertvalue {i64, i1} poison, i64 %value, 0
  %both = insertvalue {i64, i1} %half, i1 %pending, 1
  ret {i64, i1} %both
}
"""
METHOD_CALLER = "call_method."


def method_caller(arity: int) -> str:
    """The function that `call_method` uses for so many arguments."""
    passed = "".join(f", i64 %a{index}" for index in range(arity))
    return f"""
        @words = private constant [{arity + 1} x i8] c"{"L" * arity}\\00"
        declare i1 @failed()
        declare {{i64, i1}} @take_result(ptr)
        declare ptr @PyObject_CallMethod(ptr, ptr, ptr, ...)

        define {{i64, i1}} @{METHOD_CALLER}{arity}(ptr %owner, ptr %name{passed})
            noinline nounwind {{
          %pending = call i1 @failed()
          br i1 %pending, label %refuse, label %call
        refuse:
          ret {{i64, i1}} {{i64 0, i1 true}}
        call:
          %result = call ptr (ptr, ptr, ptr, ...) @PyObject_CallMethod(
              ptr %owner, ptr %name, ptr @words{passed})
          %outcome = call {{i64, i1}} @take_result(ptr %result)
          ret {{i64, i1}} %outcome
        }}
    """


# Calls `method` with `count` words, and leaves its result in place of the first. True if it raised.
SERVE = """
declare i1 @failed()
declare {i64, i1} @take_result(ptr)
declare ptr @PyLong_FromLongLong(i64)
declare ptr @PyTuple_New(i64)
declare i32 @PyTuple_SetItem(ptr, i64, ptr)
declare ptr @PyObject_CallObject(ptr, ptr)
declare void @Py_DecRef(ptr)

define zeroext i1 @fanfold_serve(ptr %method, ptr %words, i64 %count) nounwind {
entry:
  %pending = call i1 @failed()
  br i1 %pending, label %refuse, label %begin
begin:
  %tuple = call ptr @PyTuple_New(i64 %count)
  %no_tuple = icmp eq ptr %tuple, null
  br i1 %no_tuple, label %refuse, label %next
next:
  %index = phi i64 [0, %begin], [%following, %keep]
  %full = icmp eq i64 %index, %count
  br i1 %full, label %call, label %box
box:
  %place = getelementptr i64, ptr %words, i64 %index
  %word = load i64, ptr %place
  %number = call ptr @PyLong_FromLongLong(i64 %word)
  %no_number = icmp eq ptr %number, null
  br i1 %no_number, label %refuse, label %keep
keep:
  call i32 @PyTuple_SetItem(ptr %tuple, i64 %index, ptr %number)
  %following = add i64 %index, 1
  br label %next
call:
  %result = call ptr @PyObject_CallObject(ptr %method, ptr %tuple)
  call void @Py_DecRef(ptr %tuple)
  %outcome = call {i64, i1} @take_result(ptr %result)
  %value = extractvalue {i64, i1} %outcome, 0
  store i64 %value, ptr %words
  %raised = extractvalue {i64, i1} %outcome, 1
  ret i1 %raised
refuse:
  ret i1 true
}
"""
