Attribute VB_Name = "Ajustes"
' The settings that xlwings asks for. None is kept in the workbook, which travels between computers.
Option Explicit

Public Function GetConfig(ByVal key As String, Optional ByVal fallback As String = "") As Variant
    Select Case key
        Case "INTERPRETER_WIN"
            GetConfig = WindowsInterpreter()
        Case "INTERPRETER_MAC"
            GetConfig = ExpandEnvironmentStrings("$HOME/.xlsched/bin/python")
        Case "ADD_WORKBOOK_TO_PYTHONPATH"
            GetConfig = "false"
        Case "SHOW CONSOLE", "USE UDF SERVER"
            GetConfig = False
        Case Else
            GetConfig = fallback
    End Select
End Function

' `xlsched instalar` leaves the path of its Python in this file. Empty if it never ran.
Public Function WindowsInterpreter() As String
    Dim pointer As String, handle As Integer, firstLine As String
    pointer = Environ("LOCALAPPDATA") & "\xlsched\interprete.txt"
    If Not FileExists(pointer) Then Exit Function
    handle = FreeFile
    Open pointer For Input As #handle
    If Not EOF(handle) Then Line Input #handle, firstLine
    Close #handle
    WindowsInterpreter = firstLine
End Function
