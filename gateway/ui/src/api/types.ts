export interface Page<T> {
  data: T[];
  next: string | null;
}

export interface Me {
  tenant: string;
  role: "operator" | "admin" | "viewer";
  name: string;
}

export interface KeyProblem {
  key: string;
  message: string;
}
