export interface ApplySettings {}
