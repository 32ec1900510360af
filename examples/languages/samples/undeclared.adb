procedure test
(
    paramOne : Integer := 10;
    paramTwo : Integer := 10;
    paramThree : Integer
) is
    paramFive : Integer := 4;
begin
    paramOne := paramOne * 2;
    paramFour := paramOne + paramTwo;
    paramFive := (paramOne + 5) * paramThree;
end test;
